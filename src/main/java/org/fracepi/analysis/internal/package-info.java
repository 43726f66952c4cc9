/** The numerical linear algebra that the analyses share. Internal: it may change in any release. */
package org.fracepi.analysis.internal;
