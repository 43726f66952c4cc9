/** Interval arithmetic, which bounds a formula over whole ranges of its inputs. */
package org.fracepi.expression.internal.interval;
