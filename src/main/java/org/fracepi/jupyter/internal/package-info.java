/** What the kernel needs and that sees no kernel. */
package org.fracepi.jupyter.internal;
