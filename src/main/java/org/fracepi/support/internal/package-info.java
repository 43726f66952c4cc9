/** Small tools that the library needs and its users do not. */
package org.fracepi.support.internal;
