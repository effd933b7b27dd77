def build_report(out):
    return False
