"""From a scenario to its links: geometry, path gain and fading laws."""
