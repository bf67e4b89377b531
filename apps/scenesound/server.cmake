target_sources(scenesound PRIVATE scenesound/serve_arguments.cpp)
