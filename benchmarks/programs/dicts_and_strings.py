def plate_map(rounds):
    volumes, lines = {}, 0
    for turn in range(rounds):
        for row in "ABCDEFGHIJKLMNOP":
            for column in range(1, 25):
                well = row + str(column)
                volumes[well] = volumes.get(well, 0) + turn % 7
        text = "\n".join(f"{well},{volume:d},sample_{turn}" for well, volume in volumes.items())
        for line in text.split("\n"):
            well, volume, name = line.split(",")
            if well.startswith("B") and name.upper().endswith("3"):
                lines += int(volume)
    return lines, len(volumes)


print(plate_map(1000))
