package org.fracepi.expression;

import java.util.AbstractList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;

/**
 * An unmodifiable list of names that finds one in constant time, since a model can have very many.
 *
 * @hidden
 */
public final class NameList extends AbstractList<String> implements RandomAccess {
  private final List<String> names;
  private final Map<Object, Integer> places;

  private NameList(Collection<String> all) {
    names = List.copyOf(all);
    places = new HashMap<>(2 * names.size());
    for (int i = 0; i < names.size(); i++) {
      places.putIfAbsent(names.get(i), i);
    }
  }

  /** Returns such a list of the names, which is the argument itself if that is one. */
  public static List<String> of(Collection<String> names) {
    return names instanceof NameList list ? list : new NameList(names);
  }

  @Override
  public String get(int index) {
    return names.get(index);
  }

  @Override
  public int size() {
    return names.size();
  }

  @Override
  public int indexOf(Object name) {
    return places.getOrDefault(name, -1);
  }

  @Override
  public boolean contains(Object name) {
    return places.containsKey(name);
  }
}
