"""The method of Chowdhury (2004): feeders, pick patterns, their placements, and the order of rounds."""
