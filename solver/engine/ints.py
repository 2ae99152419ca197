"""Containers of machine integers."""

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64


def filled(size: i64, value: i64) -> vec[i64]:
    return vec[i64]([value] * size)


def doubled(items: vec[i64]) -> vec[i64]:
    """The same items with as much room again. The argument must not be used afterwards."""
    for _ in range(len(items) + 4):
        items = append(items, 0)
    return items


class Ints:
    """A stack that keeps its room. Only the first `size` of `items` count."""

    def __init__(self) -> None:
        self.items = vec[i64]()
        self.size: i64 = 0

    def push(self, item: i64) -> None:
        if self.size == len(self.items):
            self.items = doubled(self.items)
        self.items[self.size] = item
        self.size += 1

    def pop(self) -> i64:
        self.size -= 1
        return self.items[self.size]

    def insert(self, place: i64, item: i64) -> None:
        self.push(item)
        for index in range(self.size - 1, place, -1):
            self.items[index] = self.items[index - 1]
        self.items[place] = item

    def copy(self, other: "Ints") -> None:
        self.size = 0
        for index in range(other.size):
            self.push(other.items[index])

    def place_of(self, wanted: i64) -> i64:
        """Where it belongs, if the items are sorted."""
        return first_at_least(self.items, self.size, wanted)

    def sort_with(self, other: "Ints", first: i64) -> None:
        """Sort the pairs of two parallel stacks from `first` on, by Shell's method."""
        keys, seconds = self.items, other.items
        gap: i64 = 1
        while 9 * gap < self.size - first:
            gap = 3 * gap + 1
        while gap:
            for end in range(first + gap, self.size):
                key, second, place = keys[end], seconds[end], end
                while place - gap >= first and (
                    keys[place - gap] > key
                    or (keys[place - gap] == key and seconds[place - gap] > second)
                ):
                    keys[place], seconds[place] = keys[place - gap], seconds[place - gap]
                    place -= gap
                keys[place], seconds[place] = key, second
            gap //= 3

    def to_vec(self) -> vec[i64]:
        return self.items[: self.size]


class Groups:
    """The indices of `keys`, by key: those of key k are `members[first[k] : first[k + 1]]`."""

    def __init__(self, keys: vec[i64], key_count: i64) -> None:
        first = filled(key_count + 1, 0)
        for key in keys:
            first[key] += 1
        for key in range(key_count):
            first[key + 1] += first[key]
        members = filled(len(keys), 0)
        for index in range(len(keys) - 1, -1, -1):
            first[keys[index]] -= 1
            members[first[keys[index]]] = index
        self.first: Final = first
        self.members: Final = members

    def arrange(self, column: Ints) -> vec[i64]:
        """A column that runs parallel to the keys, in the order of `members`."""
        return vec[i64]([column.items[index] for index in self.members])


def first_at_least(items: vec[i64], size: i64, wanted: i64) -> i64:
    """Where `wanted` belongs among the first `size` items, which are sorted."""
    low: i64 = 0
    while low < size:
        middle = (low + size) >> 1
        if items[middle] < wanted:
            low = middle + 1
        else:
            size = middle
    return low
