# Compiles the engine into libipd.a, the program around it, and the unit tests.

BUILD ?= build
CFLAGS ?= -O2 -g

PACKAGES := jansson openblas zlib libsodium sqlite3 libmicrohttpd libcurl
C_FLAGS = -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Wshadow -fopenmp -fno-math-errno -Iengine \
	$(PACKAGE_FLAGS) $(CPPFLAGS) $(CFLAGS)
PACKAGE_FLAGS := $(shell pkg-config --cflags $(PACKAGES) 2>/dev/null)
LIBRARIES = -Wl,--as-needed $(shell pkg-config --libs $(PACKAGES)) -lm

# A file named *_tuned.c is compiled once for each instruction set: see engine/base/isa.h.
ISAS := baseline $(if $(findstring x86_64,$(shell $(CC) -dumpmachine 2>/dev/null)),avx2 avx512)
ISA_FLAGS_avx2 := -mavx2 -mfma
ISA_FLAGS_avx512 := $(ISA_FLAGS_avx2) -mavx512f -mavx512dq -mavx512vl -mavx512bw
TUNED_FLAGS ?= -O3

TUNED_SOURCES := $(wildcard engine/*/*_tuned.c)
ENGINE_SOURCES := $(filter-out $(TUNED_SOURCES),$(wildcard engine/*.c engine/*/*.c))
ENGINE_OBJECTS := $(ENGINE_SOURCES:%.c=$(BUILD)/obj/%.o) \
	$(foreach isa,$(ISAS),$(TUNED_SOURCES:%.c=$(BUILD)/obj/%.$(isa).o))
SERVER_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard server/*.c server/*/*.c))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/engine/support/*.c))
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/engine/test_*.c))

.PHONY: all
all: $(BUILD)/ipd

$(BUILD)/obj/server/%.o: C_FLAGS += -Iserver
$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) -MMD -MP -c $< -o $@

define TUNED_RULE
$(BUILD)/obj/%.$(1).o: %.c
	@mkdir -p $$(@D)
	$$(CC) $$(C_FLAGS) $$(TUNED_FLAGS) $(ISA_FLAGS_$(1)) -DISA_SUFFIX=$(1) -MMD -MP -c $$< -o $$@
endef
$(foreach isa,$(ISAS),$(eval $(call TUNED_RULE,$(isa))))

$(BUILD)/libipd.a: $(ENGINE_OBJECTS)
	@rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/ipd: $(SERVER_OBJECTS) $(BUILD)/libipd.a
	$(CC) $(C_FLAGS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

$(BUILD)/tests/support.a: $(TEST_SUPPORT)
	@mkdir -p $(@D) && rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/tests/engine/%: $(BUILD)/obj/tests/engine/%.o $(BUILD)/tests/support.a $(BUILD)/libipd.a
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) $(LDFLAGS) $^ $(LIBRARIES) -lcmocka -o $@

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
