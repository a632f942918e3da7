"""What every study is made of: declarations, data, runs, results and errors."""
