class Container:
    def __init__(self, capacity):
        self.capacity = capacity
        self.volume = 0

    @property
    def room(self):
        return self.capacity - self.volume

    def add(self, volume):
        self.volume += min(volume, self.room)


class Well(Container):
    def __init__(self, row, column):
        super().__init__(200)
        self.row = row
        self.column = column

    def pour_into(self, other, volume):
        if isinstance(other, Container) and self.volume >= volume:
            self.volume -= volume
            other.add(volume)


def dilute(plates):
    total = 0
    for _ in range(plates):
        wells = [Well(index // 12, index % 12) for index in range(96)]
        for well in wells:
            well.add(150)
        for source, target in zip(wells, wells[1:]):
            source.pour_into(target, 20 + source.column)
        total += sum(well.volume for well in wells)
    return total


print(dilute(3000))
