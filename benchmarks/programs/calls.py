def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


def clamp(value, low=0, high=100):
    return min(max(value, low), high)


def scaler(factor):
    return lambda value: value * factor


double = scaler(2)
print(fibonacci(30), sum(clamp(double(n) % 300, high=200) for n in range(400000)))
