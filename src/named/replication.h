// Keeps the stored rows of a hierarchy from stopping logical replication.
#pragma once

#include "named/catalog.h"

namespace hierarchy::named {

// A publication that goes by the partition root describes the rows by the anchor, which can have no
// primary key. So the anchor claims all its columns, and the subscriber finds rows by its own key.
void set_replica_identity(const Member& anchor);

void warn_if_published(const Named& named);

// Raises if a subscription writes the rows. Gives what 0.1.0 stored its replica identity.
void prepare_replicated_refresh(const Named& named);

}  // namespace hierarchy::named
