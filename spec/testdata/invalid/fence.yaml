```yaml
passes: present
```
