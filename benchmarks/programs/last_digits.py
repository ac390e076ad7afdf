"""Each line is a function's name, and then its results on seeded inputs."""

import math
import random

SAMPLES = 20000
FUNCTIONS = {
    "x ** y": lambda: random.uniform(0, 100) ** random.uniform(-10, 10),
    "x ** n": lambda: float(random.randint(2, 100)) ** random.randint(-40, 40),
}
for names, least, most in [
    ("exp", -50, 50),
    ("log log2 log10 sqrt cbrt gamma", 0.01, 100),
    ("sin cos tan atan", -10, 10),
    ("asin acos", -1, 1),
    ("sinh cosh tanh erf erfc", -5, 5),
]:
    for name in names.split():
        FUNCTIONS[name] = lambda name=name, least=least, most=most: getattr(math, name)(random.uniform(least, most))

random.seed(1)
for name, function in FUNCTIONS.items():
    print(name, *[function() for _ in range(SAMPLES)], sep=",")
