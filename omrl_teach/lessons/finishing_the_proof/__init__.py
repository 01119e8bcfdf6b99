"""What 13_finishing_the_proof.ipynb runs."""
