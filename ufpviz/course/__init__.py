"""What a course needs beside the player: exercises and worksheets."""
