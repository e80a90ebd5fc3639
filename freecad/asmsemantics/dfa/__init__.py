"""Design for assembly, after Coma, Mascle and Véron: form, feeding, times and what to change."""
