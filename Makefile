# SPDX-License-Identifier: MIT
# The front of the build.  The work is done in scripts/, by Meson and by Kbuild.

PREFIX ?= /usr/local
PARTS ?= guest driver host
DEMO_MESH := /usr/share/glmark2/models/bunny.obj

# Each suite is a directory tests/NAME with a program "run" that prints TAP.
check-lint      := lint
check-host      := engine libdrm
check-device    := qtest fuzz migration launcher
check-kunit     := kunit
check-selftests := selftests
check-gl        := gl piglit scenes apps x11 install
parts := check-lint check-host check-device check-kunit check-selftests check-gl

.PHONY: all run check $(parts) check-packages check-qemu-10 bench install deb update clean help
.NOTPARALLEL:

all: ## Build QEMU, the driver, the libraries and the programs
	@scripts/build

run: all ## Draw a mesh on the device and write build/demo.png
	@scripts/vgx-run vgx-view $(DEMO_MESH) -o build/demo.png
	@echo "Wrote build/demo.png"

check: ## Run the linters and the tests
	@scripts/check $(foreach part,$(parts),$($(part)))

check-lint: ## checkpatch, sparse, clang-tidy, shellcheck and mypy
check-host: ## The engine and libdrm_vgx
check-device: ## qtests, the fuzz corpus, migration and the launcher
check-kunit: ## The driver's KUnit suites, on the debug kernel
check-selftests: ## The driver's selftests, on the debug kernel
check-gl: ## OpenGL, piglit, programs, windows and "make install"
$(parts):
	@scripts/check $($@)

check-packages: ## Build the packages and a fresh clone, and draw the demo with each
	@scripts/check packages

check-qemu-10: ## Build the device into QEMU 10.0 and run the qtests there
	@scripts/setup tests newer-qemu
	@scripts/build-qemu bookworm-backports
	@VGX_QEMU=build/qemu-bookworm-backports/qemu-system-x86_64 scripts/run-suites tests/qtest

bench: ## Measure vgx beside llvmpipe
	@scripts/build stock tests
	@tests/bench/run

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
