import math


def grow(rate, hours):
    cells, sugar, step = 0.01, 10.0, 0.001
    for _ in range(int(hours / step)):
        uptake = rate * sugar / (0.5 + sugar) * cells
        cells += uptake * step
        sugar -= uptake * step * 2.0
        if sugar < 0.0:
            sugar = 0.0
    return cells


def travel(wells):
    total = 0.0
    for a in range(wells):
        for b in range(wells):
            dx, dy = (a // 16 - b // 16) * 4.5, (a % 16 - b % 16) * 4.5
            total += math.sqrt(dx * dx + dy * dy)
    return total


print(round(sum(grow(0.1 * n, 100) for n in range(1, 21)), 6), round(travel(900), 3))
