sync: automatic
passes: present
