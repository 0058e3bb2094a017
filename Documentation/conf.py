# SPDX-License-Identifier: MIT
"""For Sphinx. scripts/build-docs gives it the kernel's extension for kernel-doc comments."""

project = "vgx"
html_title = "vgx"
html_show_copyright = False
extensions = ["kerneldoc"]
primary_domain = "c"
highlight_language = "none"
