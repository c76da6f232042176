"""The words that invite a flight log."""

INVITATION = (
    "Drop a flight log or a planned mission anywhere on this page: PX4, ArduPilot, DJI subtitles and "
    "missions, GPX, KML, NMEA, IGC, CSV, Excel, QGroundControl, Mission Planner, Litchi, ns-2 or BonnMotion. "
    "The page reads up to 20 MB, and the command line larger PX4 and ArduPilot logs. The server keeps "
    "nothing, so a shared link does not carry the track."
)
