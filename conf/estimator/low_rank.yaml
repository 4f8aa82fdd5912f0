defaults:
  - dense
  - _self_

name: low_rank
