"""The words that invite a flight log."""

INVITATION = (
    "Drop a drone log or GPS track (CSV, TSV or GPX; up to 20 MB and 500,000 points) anywhere on "
    "this page. The server reads it and keeps nothing, so a shared link does not carry the track."
)
