"""The search for the family on which a solver's cost grows fastest, for `sscover worst-case`.

`search` has the method. It takes new patterns of clauses from `breeding`, and `measuring` finds
what they cost. The search only proposes: `suite` writes its result as a manifest, which `assess`
judges.
"""
