package org.fracepi.view.internal.sliders;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The values of some controls, by name. A widget may set one while a frame is drawn from another
 * thread.
 */
public final class ControlState {
  private final Map<String, Object> start;
  private volatile Map<String, Object> current;

  public ControlState(Map<String, Object> start) {
    this.start = Collections.unmodifiableMap(new LinkedHashMap<>(start));
    current = this.start;
  }

  /** The present values, which later moves do not change. */
  public Map<String, Object> values() {
    return current;
  }

  public synchronized void set(String name, Object value) {
    Map<String, Object> changed = new LinkedHashMap<>(current);
    changed.put(name, value);
    current = Collections.unmodifiableMap(changed);
  }

  public synchronized void reset() {
    current = start;
  }
}
