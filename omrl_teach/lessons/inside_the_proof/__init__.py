"""What 12_inside_the_proof.ipynb runs."""
