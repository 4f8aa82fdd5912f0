defaults:
  - dense
  - _self_

name: blocks
