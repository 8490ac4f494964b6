# The spec reader's fuzzer starts from specs that use every field.
SEEDS_spec := schema/examples tests/spec/fixtures
