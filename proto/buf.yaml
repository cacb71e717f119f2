version: v2
modules:
  - path: .
    excludes:
      - standard # gRPC's own services, whose names are not ours to choose
lint:
  use:
    - STANDARD
    - COMMENTS
  except:
    # The service is trawl.v1.Matcher; the package already says whose service it is.
    - SERVICE_SUFFIX
breaking:
  use:
    - FILE
