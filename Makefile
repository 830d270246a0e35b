# The front door: configures in build/, and passes every goal on to the makefile there.
# After an in-tree ./configure, GNU make prefers the GNUmakefile that it writes to this file.

CONFIGURE_FLAGS =

.NOTPARALLEL:
.PHONY: all deps bench demo

all bench demo: build/GNUmakefile
	@$(MAKE) --no-print-directory -C build $@

.DEFAULT:
	@test -f build/GNUmakefile || $(MAKE) --no-print-directory build/GNUmakefile
	@$(MAKE) --no-print-directory -C build $@

deps:
	@build-aux/deps.sh $(MAKECMDGOALS)

build/GNUmakefile:
	test -f configure || { mkdir -p build-aux/autotools && autoreconf --install; }
	mkdir -p build
	cd build && ../configure --quiet $(CONFIGURE_FLAGS)
