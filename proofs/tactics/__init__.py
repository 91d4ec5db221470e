"""Ways to drive the kernel. A fault here can make a proof fail, but not succeed."""
