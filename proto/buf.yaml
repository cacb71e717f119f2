version: v2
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
