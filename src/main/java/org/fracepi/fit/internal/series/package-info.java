/** A fit's data: rows as given, their calendar, and the same rows in the model's time. */
package org.fracepi.fit.internal.series;
