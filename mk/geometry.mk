# The fuzzer of geometry files starts from small ones of each format.
SEEDS_mesh := tests/engine/meshes
