/** Dense real matrices: elimination, eigenvalues and blocks. All of it stops on interrupt. */
package org.fracepi.support.internal.linear;
