"""The dashboard and command line of NOMA Lab. The supported Python interface is :mod:`noma_core`."""
