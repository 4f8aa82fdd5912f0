defaults:
  - gaussian
  - _self_

name: sign
