"""What a method is: splittings, compositions, towers and jumps."""
