include("api", "batch", "tools")
