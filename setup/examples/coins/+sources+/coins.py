from math import inf

_, price = map(int, input().split())
values = list(map(int, input().split()))

# fewest[a] is the least number of coins that add up to a.
fewest = [0] + [inf] * price
for value in values:
    for amount in range(value, price + 1):
        fewest[amount] = min(fewest[amount], fewest[amount - value] + 1)

print("impossible" if fewest[price] == inf else fewest[price])
