"""From a scenario to charts and sentences, for the pages, the paper's figures and the command line."""
