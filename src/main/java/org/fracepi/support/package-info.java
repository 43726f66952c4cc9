/**
 * What every layer shares: number formats and checks, reading files, hints for mistyped names,
 * progress, threads and interrupts. It serves the library, not users, who meet only {@link
 * NoAnswerException}.
 */
package org.fracepi.support;
