"""Why a model errs: its error budget, its consistency, and its best parameters."""
