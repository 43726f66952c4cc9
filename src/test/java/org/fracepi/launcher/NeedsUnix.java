package org.fracepi.launcher;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Marks a test that Windows cannot run. It is reported there as skipped, with the reason. */
@Retention(RetentionPolicy.RUNTIME)
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It needs sh, links or Unix permissions.")
@interface NeedsUnix {}
