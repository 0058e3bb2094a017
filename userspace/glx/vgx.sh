# SPDX-License-Identifier: MIT
# shellcheck shell=sh
#
# Have GLX programs use vgx.  Without a vgx device they get Mesa as before.
# Only interactive shells are affected: a desktop session reads this file too,
# and its compositor may need more than OpenGL 1.1.
case $- in
*i*) export __GLX_VENDOR_LIBRARY_NAME="${__GLX_VENDOR_LIBRARY_NAME-vgx}" ;;
esac
