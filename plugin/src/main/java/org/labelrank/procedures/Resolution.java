package org.labelrank.procedures;

import static org.labelrank.api.CommunityTable.NO_ID;

import org.labelrank.api.Fate;
import org.labelrank.config.Definition;
import org.labelrank.engine.View;
import org.labelrank.live.TenantGate;
import org.labelrank.options.Refusal;

/** Tells one caller what has become of ids. */
record Resolution(View view, Definition definition, TenantGate gate) {
  LogProcedures.FateRow of(long id) {
    Fate fate = view.fateOf(id);
    // Only a seed can be a negative id.
    if (id >= view.nextId()
        || (id < 0 && !definition.seedProperty().isSet() && fate.communityId() == NO_ID))
      throw new Refusal(
          "The model '"
              + definition.name()
              + "' has never issued the id "
              + id
              + ". Its ids are below "
              + view.nextId()
              + ".");
    if (fate.communityId() == NO_ID)
      return new LogProcedures.FateRow(id, null, fate.state().name());
    return gate.admits(view.row(fate.communityId()).tenant())
        ? new LogProcedures.FateRow(id, fate.communityId(), fate.state().name())
        : new LogProcedures.FateRow(id, null, Fate.State.FORGOTTEN.name());
  }
}
