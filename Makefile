# SPDX-License-Identifier: MIT
# The front of the build.  The work is done in scripts/, by Meson and by Kbuild.

PREFIX ?= /usr/local
PARTS ?= guest driver host
DEMO_MESH := /usr/share/glmark2/models/bunny.obj

# Each suite is a directory tests/NAME with a program "run" that prints TAP.
check-lint      := lint docs
check-host      := engine libdrm
check-device    := qtest fuzz migration launcher display
check-kunit     := kunit
check-selftests := selftests
check-gl        := gl piglit scenes apps x11 gallium install
parts := check-lint check-host check-device check-kunit check-selftests check-gl

.PHONY: all run check $(parts) check-packages check-kernels check-asan check-qemu-10
.PHONY: conformance bench docs install deb update clean help
.NOTPARALLEL:

all: ## Build QEMU, the drivers, the libraries and the programs
	@scripts/build stock mesa

run: ## Draw a mesh on the device and write build/demo.png
	@scripts/vgx-run --gl=vgx vgx-view $(DEMO_MESH) -o build/demo.png
	@echo "Wrote build/demo.png"

check: ## Run the linters and the tests
	@scripts/check $(foreach part,$(parts),$($(part)))

check-lint: ## checkpatch, sparse, clang-tidy, shellcheck, mypy and Sphinx
check-host: ## The engine and libdrm_vgx
check-device: ## qtests, the fuzz corpus, migration, the launcher and the display
check-kunit: ## The driver's KUnit suites, on the debug kernel
check-selftests: ## The driver's selftests, on the debug kernel
check-gl: ## OpenGL, piglit, programs, windows and "make install"
$(parts):
	@scripts/check $($@)

check-packages: ## Build the packages and a fresh clone, and draw the demo with each
	@scripts/check packages

conformance: ## Run piglit's profiles on the simulator, and a sample in the guest
	@scripts/check conformance

check-kernels: ## Build Debian's newest Linux, and run KUnit and the selftests there
	@scripts/build newest tests
	@VGX_TEST_KERNEL=newest scripts/run-suites tests/kunit tests/selftests \
		tests/display/selftests

check-asan: ## Run the qtests against a QEMU built with AddressSanitizer
	@tests/qtest/asan

check-qemu-10: ## Build the device into QEMU 10.0 and run the qtests there
	@scripts/setup tests newer-qemu
	@scripts/build-qemu bookworm-backports
	@VGX_QEMU=build/qemu-bookworm-backports/qemu-system-x86_64 scripts/run-suites tests/qtest

bench: ## Measure vgx beside llvmpipe, and how programs share it
	@scripts/build stock tests
	@tests/bench/run

docs: ## Build the manual in build/docs
	@scripts/build-docs
	@echo "Wrote build/docs/index.html"

install: ## Install PARTS (guest driver host) under DESTDIR and PREFIX
	@scripts/install "$(PREFIX)" "$(DESTDIR)" $(PARTS)

deb: ## Build the three Debian packages in build/deb
	@scripts/build-deb

update: ## Move to Debian's newest QEMU and Linux at the next build
	@scripts/update

clean: ## Remove build/, but not the cached QEMU and kernels
	rm -rf build

help: ## Show this list
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-16s %s\n", $$1, $$2 }' Makefile
