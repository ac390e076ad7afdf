def wells(plates):
    for plate in range(plates):
        for index in range(96):
            yield plate, index


def volumes(source):
    for plate, index in source:
        if index % 3:
            yield (plate + index) % 50


def in_batches(source, size):
    batch = []
    for item in source:
        batch.append(item)
        if len(batch) == size:
            yield batch
            batch = []


def everything(plates):
    yield from in_batches(volumes(wells(plates)), 8)


print(sum(sum(volume * 2 for volume in batch) for batch in everything(18000)))
