"""What a failure means, and how loose a valid step is. None of this can change a verdict."""
