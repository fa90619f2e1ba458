"""From `Counts` to frozen `Results`. It reads no file and writes no sentence, and its formulas are in `helpers`."""
