exact (<%ends%> pre).
