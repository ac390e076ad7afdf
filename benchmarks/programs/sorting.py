def numbers(count):
    state = 12345
    for _ in range(count):
        state = state * 16807 % 2147483647
        yield state


values = list(numbers(150000))
records = [(value % 384, str(value)) for value in values]
by_value = sorted(values)
by_key = sorted(values, key=lambda value: value % 1000 / 7, reverse=True)
by_record = sorted(records)
by_name = sorted(name for _, name in records)
print(by_value[777], by_key[777], by_record[777][1], by_name[777])
