AC_PREREQ([2.69])
AC_INIT([qvrp], [0.1.0])
AC_CONFIG_SRCDIR([src/model/problem.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

: ${CFLAGS="-O2 -g"}
AC_PROG_CC
AM_PROG_AR
LT_INIT([disable-static])

PKG_CHECK_MODULES([JANSSON], [jansson >= 2.14])
PKG_CHECK_MODULES([MHD], [libmicrohttpd >= 0.9.75])
PKG_CHECK_MODULES([SQLITE], [sqlite3 >= 3.35])
PKG_CHECK_MODULES([GNUTLS], [gnutls])

# The build turns api/openapi.yaml into JSON. The first Python on the PATH may lack PyYAML.
AC_ARG_VAR([PYTHON], [a Python 3 with PyYAML])
AC_PATH_PROGS_FEATURE_CHECK([PYTHON], [python3],
    ["$ac_path_PYTHON" -c 'import yaml' 2>/dev/null &&
        PYTHON=$ac_path_PYTHON ac_cv_path_PYTHON=$ac_path_PYTHON ac_path_PYTHON_found=:],
    [AC_MSG_ERROR([python3 with PyYAML (Debian: python3-yaml) is needed])], [$PATH:/usr/bin])

# Only `make check` needs Check.
PKG_CHECK_MODULES([CHECK], [check >= 0.15], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

AC_CONFIG_FILES([Makefile src/library/qvrp.pc])
AC_OUTPUT
