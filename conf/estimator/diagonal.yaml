defaults:
  - dense
  - _self_

name: diagonal
