"""The publications that more than one of the classical methods' files cite."""

from fourfold.stats._registry import Citation

WALD = Citation("Wald A", 1943, "Transactions of the American Mathematical Society 54(3):426–482")
LANCASTER = Citation("Lancaster HO", 1961, "Journal of the American Statistical Association 56(294):223–234")
BROWN_CAI_DASGUPTA = Citation("Brown LD, Cai TT, DasGupta A", 2001, "Statistical Science 16(2):101–133")
WOOLF = Citation("Woolf B", 1955, "Annals of Human Genetics 19(4):251–253")
KATZ = Citation("Katz D, Baptista J, Azen SP, Pike MC", 1978, "Biometrics 34(3):469–474")
MANTEL_HAENSZEL = Citation("Mantel N, Haenszel W", 1959, "Journal of the National Cancer Institute 22(4):719–748")
GREENLAND_ROBINS = Citation("Greenland S, Robins JM", 1985, "Biometrics 41(1):55–68")
