# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build

# make hands ARCH, CROSS_COMPILE, INSTALL_MOD_PATH and the like on by itself.
kbuild = $(MAKE) -C $(KDIR) M=$(CURDIR)

.PHONY: modules modules_install clean bench demo test test-debug coverage test-kunit-tool check gateware-report help need-kdir

modules: need-kdir
	$(kbuild) modules

modules_install: modules
	$(kbuild) modules_install

need-kdir:
	@test -f "$(KDIR)/include/config/auto.conf" || { \
		echo "rawtft: KDIR=$(KDIR) is not a configured kernel."; \
		echo "Install your kernel's headers, or set KDIR to its build folder."; \
		echo "'make demo' and 'make test' need neither."; \
		exit 1; } >&2

# Not through kbuild, so that it works without a KDIR.
clean:
	rm -rf build .mypy_cache .pytest_cache
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.o.d' -o -name '*.ko' \
		-o -name '*.mod' -o -name '*.mod.c' -o -name '.*.cmd' -o -name '*.pyc' \
		-o -name Module.symvers -o -name modules.order \) -exec rm -f {} +

demo:
	@scripts/uml build >/dev/null
	@scripts/rawtft-sim --out build/demo.png
	@echo "What the glass shows: build/demo.png"

test:
	@scripts/run-tests

test-debug:
	@RAWTFT_DEBUG=1 scripts/run-tests

coverage:
	@scripts/coverage

test-kunit-tool:
	@scripts/run-kunit-tool

bench:
	@scripts/bench

check:
	@scripts/check

gateware-report:
	@gateware/report/run

help:
	@echo 'make                  build the driver against KDIR (with ARCH, CROSS_COMPILE)'
	@echo 'make modules_install  install it (under INSTALL_MOD_PATH)'
	@echo 'make demo             show a test card on modelled glass: build/demo.png'
	@echo 'make test             run the KUnit suites, the RTL benches and the end-to-end tests'
	@echo 'make test-debug       run them with KASAN, lockdep and kmemleak'
	@echo "make coverage         report the driver's line coverage"
	@echo "make test-kunit-tool  run the KUnit suites in a kernel tree, under its kunit.py"
	@echo 'make bench            time the encoder in UML (BENCH_IMAGE=FILE, BENCH_JSON=FILE)'
	@echo 'make check            run the compiler warnings, linters and binding checks'
	@echo 'make gateware-report  synthesise the FPGA core; print its size and speed'
	@echo 'make clean            remove what was built here; the kernel cache stays'
	@echo
	@echo 'KDIR  the kernel to build for (now $(KDIR))'
	@echo "KSRC  Linux 6.12 source for demo, test and check (default: Debian's package)"
