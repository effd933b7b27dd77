"""With loaded goods: decide which trips leave now, over sampled scenarios."""
