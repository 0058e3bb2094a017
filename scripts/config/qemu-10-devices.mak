# SPDX-License-Identifier: MIT
# The qtests need these bridges, which QEMU 7.2 has without a symbol for either.
CONFIG_PCI_BRIDGE=y
CONFIG_PCIE_PCI_BRIDGE=y
