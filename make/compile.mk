# How C++ is compiled and linked. Included after PGXS, whose flags it builds on.
#
# Parsing the standard library's and the server's headers takes longer than compiling a file of ours.
# So a folder's files are compiled as one unit, and their private names must differ.

UNITS = $(FOLDERS) test/unit
UNIT_OBJS = $(BUILD)/src/core.o $(BUILD)/test/unit.o
SANITIZE_OBJS = build/sanitize/src/core.o build/sanitize/test/unit.o

LANGUAGE_FLAGS = -std=c++20 -Wall -Wextra -Isrc
SERVER_DIRS = $(includedir_server) $(includedir_internal)
SERVER_INCLUDES = $(addprefix -isystem ,$(SERVER_DIRS))

# Searched last, so it serves only where the system has no such header.
ifneq ($(shell grep -s 'define HAVE_XLOCALE_H' $(includedir_server)/pg_config.h),)
SERVER_INCLUDES += -idirafter make/fallback
endif

# The core and its tests get no path to the server's headers, so including one fails the build.
includes_for = $(if $(filter src/core% test/unit%,$(1)),,$(SERVER_INCLUDES))
COMMON_CPPFLAGS = $(filter-out $(addprefix -I,. $(srcdir) $(SERVER_DIRS)),$(CPPFLAGS))

COMPILE = $(CXX) -O2 $(CXXFLAGS) $(LANGUAGE_FLAGS) $(if $(WERROR),-Werror) $(CFLAGS_SL) \
	-fvisibility=hidden -fvisibility-inlines-hidden $(COMMON_CPPFLAGS)

# Without the server's -fwrapv, which would hide signed overflow from UBSan.
COMPILE_SANITIZED = $(CXX) -O1 -g1 $(LANGUAGE_FLAGS) -D_GLIBCXX_ASSERTIONS \
	-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

GTEST_LIBS = -lgmock -lgtest_main -lgtest -pthread

ifeq ($(PORTNAME),linux)
SHLIB_LINK += -Wl,--version-script=make/exports.map
endif

# Clang's analyzer follows included .cpp files only from a file that is named UnifiedSource.
$(UNITS:%=build/units/%/UnifiedSource.cpp): %/UnifiedSource.cpp: %/files.stamp
	@printf '#include "%s"  // NOLINT(bugprone-suspicious-include)\n' $$(cat $<) >$@

$(UNITS:%=$(BUILD)/%.o): $(BUILD)/%.o: build/units/%/UnifiedSource.cpp $(BUILD)/flags.stamp | $(BUILD)/tools.checked
	@mkdir -p $(@D)
	$(COMPILE) -iquote . $(call includes_for,$*) -MMD -MP -c -o $@ $<

$(SANITIZE_OBJS): build/sanitize/%.o: build/units/%/UnifiedSource.cpp build/sanitize/flags.stamp
	@mkdir -p $(@D)
	$(COMPILE_SANITIZED) -iquote . -MMD -MP -c -o $@ $<

$(shlib): make/exports.map build/library.stamp

build/unit-tests: $(UNIT_OBJS) build/library.stamp
	$(CXX) $(LDFLAGS) -o $@ $(UNIT_OBJS) $(GTEST_LIBS)

build/sanitize/unit-tests: $(SANITIZE_OBJS)
	$(COMPILE_SANITIZED) -o $@ $(SANITIZE_OBJS) $(GTEST_LIBS)

# A stamp holds a text and changes only when that does, so that other flags, another server or a deleted
# source rebuild what they affect. It is compared as this file is read, not in a recipe that always runs:
# under -j and PGXS's .SECONDARY, make may rebuild all that depends on such a recipe.
#
# $(eval $(call stamp,FILE,UNEXPANDED TEXT))
define stamp
$(1): STAMP = $$(strip $(2))
ifneq ($$(shell cat $(1) 2>/dev/null),$$(strip $(2)))
$(1): FORCE
endif
endef

$(eval $(call stamp,$(BUILD)/flags.stamp,$$(COMPILE) $$(SERVER_INCLUDES) $$(VERSION)))
$(eval $(call stamp,build/sanitize/flags.stamp,$$(COMPILE_SANITIZED)))
$(eval $(call stamp,build/library.stamp,$$(OBJS)))
$(foreach unit,$(UNITS),$(eval $(call stamp,build/units/$(unit)/files.stamp,$(sort $(wildcard $(unit)/*.cpp)))))

%.stamp:
	@mkdir -p $(@D)
	@printf '%s\n' '$(subst ','\'',$(STAMP))' >$@

.PHONY: FORCE
FORCE:

-include $(patsubst %.o,%.d,$(sort $(OBJS) $(UNIT_OBJS)))

# Read only for their own goal, since a make beside this one may be writing them.
ifneq ($(filter build/sanitize/%,$(MAKECMDGOALS)),)
-include $(SANITIZE_OBJS:.o=.d)
endif
