# Three agents climb two steps.
vars
  low mid café
rules
  low >= 2 -> low' = low-1, mid' = mid+1;
  mid >= 2 ->
    mid' = mid - 1,
    café' = café + 1;
init
  low in [3, 3], mid = 0, café = 0
target
  café >= 2
  mid >= 1, low = 0
invariants
  low = 1, mid = 1, café = 1
