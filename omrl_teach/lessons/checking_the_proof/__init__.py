"""What 14_checking_the_proof.ipynb runs."""
