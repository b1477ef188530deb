"""A study of variation: `tokens` → `roles` → `predictors` → `facts` → `conditions` → `effects`, held by `study`."""
