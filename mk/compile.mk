# Compiles the engine into libipd.a, the program around it, and the unit tests.

CFLAGS ?= -O2 -g
TUNED_FLAGS ?= -O3
WARNINGS := -Wall -Wextra -Wshadow $(if $(WERROR),-Werror)

# pkg-config may be installed by this very run, so it is asked at first use, and only then.
PKG_CONFIG = $(shell pkg-config $(1) jansson openblas zlib libsodium sqlite3 libmicrohttpd libcurl)
PACKAGE_FLAGS = $(eval PACKAGE_FLAGS := $(call PKG_CONFIG,--cflags))$(PACKAGE_FLAGS)
LIBRARIES = -Wl,--as-needed $(call PKG_CONFIG,--libs) -lm

C_FLAGS = -std=gnu11 -D_GNU_SOURCE $(WARNINGS) -fopenmp -fno-math-errno -Iengine \
	$(PACKAGE_FLAGS) $(CPPFLAGS) $(CFLAGS)

# A file named *_tuned.c is compiled once for each instruction set: see engine/base/isa.h.
MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null || uname -m)
ISAS := baseline $(if $(findstring x86_64,$(MACHINE)),avx2 avx512)
ISA_FLAGS_avx2 := -mavx2 -mfma
ISA_FLAGS_avx512 := $(ISA_FLAGS_avx2) -mavx512f -mavx512dq -mavx512vl -mavx512bw

TUNED_SOURCES := $(wildcard engine/*/*_tuned.c)
ENGINE_SOURCES := $(filter-out $(TUNED_SOURCES),$(wildcard engine/*.c engine/*/*.c))
ENGINE_OBJECTS := $(foreach isa,$(ISAS),$(TUNED_SOURCES:%.c=$(BUILD)/obj/%.$(isa).o)) \
	$(ENGINE_SOURCES:%.c=$(BUILD)/obj/%.o)
SERVER_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard server/*.c server/*/*.c))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/engine/support/*.c))
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/engine/test_*.c))

# $(call COMPILE,more flags) and $(call LINK,more libraries) are whole recipes.
define COMPILE
$(call SAY,compile,$(patsubst $(BUILD)/obj/%.o,%,$@))
mkdir -p $(@D)
$(CC) $(C_FLAGS) $(1) -MMD -MP -c $< -o $@
endef

define LINK
$(call SAY,link,$@)
mkdir -p $(@D)
$(CC) $(C_FLAGS) $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) $(LIBRARIES) $(1) -o $@
endef

.PHONY: all
all: $(BUILD)/ipd ## build build/ipd

# Rewritten only when the flags change, which then rebuilds every object.
CHOSEN_FLAGS := $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(TUNED_FLAGS) $(LDFLAGS)
$(BUILD)/flags: packages
	mkdir -p $(@D)
	echo '$(CHOSEN_FLAGS)' | cmp -s - $@ || echo '$(CHOSEN_FLAGS)' >$@

$(BUILD)/obj/server/%.o: C_FLAGS += -Iserver $(SERVER_FLAGS)
$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	$(COMPILE)

define TUNED_RULE
$(BUILD)/obj/%.$(1).o: %.c $(BUILD)/flags
	$$(call COMPILE,$$(TUNED_FLAGS) $(ISA_FLAGS_$(1)) -DISA_SUFFIX=$(1))
endef
$(foreach isa,$(ISAS),$(eval $(call TUNED_RULE,$(isa))))

$(BUILD)/libipd.a: $(ENGINE_OBJECTS)
$(BUILD)/tests/support.a: $(TEST_SUPPORT)
$(BUILD)/libipd.a $(BUILD)/tests/support.a: | packages
	mkdir -p $(@D) && rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/ipd: $(SERVER_OBJECTS) $(BUILD)/libipd.a
	$(LINK)

$(UNIT_TESTS): $(BUILD)/%: $(BUILD)/obj/%.o $(BUILD)/tests/support.a $(BUILD)/libipd.a
	$(call LINK,-lcmocka)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
