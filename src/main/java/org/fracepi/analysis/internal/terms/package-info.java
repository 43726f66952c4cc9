/**
 * A model's rates multiplied out into terms, which are the same however the text groups, orders or
 * names them. Internal: it may change in any release.
 */
package org.fracepi.analysis.internal.terms;
