package org.fracepi.course;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Words of the course that a test runs. {@link ExplanationsTest} holds the two together. */
@Retention(RetentionPolicy.RUNTIME)
@interface Says {
  String[] value();
}
