"""R's ratesci, cicalc and PF by their own names: `from fourfold.compat import ratesci, cicalc, pf`."""
