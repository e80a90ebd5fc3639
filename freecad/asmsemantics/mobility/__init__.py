"""The mobility stage: from interfaces to pairs, rigid groups and joints; exact constraint and variation."""
